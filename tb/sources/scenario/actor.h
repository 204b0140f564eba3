// Carries out one statement at a time, loops apart.
#ifndef BCSIM_SOURCES_SCENARIO_ACTOR_H
#define BCSIM_SOURCES_SCENARIO_ACTOR_H

#include "sources/scenario/scenario.h"

typedef struct {
    const ScenarioSource *source;
    const ScenarioSetup *setup;
    Stage stage; // with no bench, it only counts the time
    Host host;
    KeySet closed;
    Time bounce;
    Time saved; // see Stage.serial_floors
} Actor;

void actor_begin(Actor *actor, const ScenarioSource *source, const ScenarioSetup *setup,
                 const Stage *stage);
bool actor_perform(Actor *actor, const Statement *statement, Error *error);

#endif

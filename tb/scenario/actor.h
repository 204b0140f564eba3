// Carries out one statement at a time, loops apart.
#ifndef BCSIM_SCENARIO_ACTOR_H
#define BCSIM_SCENARIO_ACTOR_H

#include "scenario/scenario.h"

typedef struct {
    const ScenarioSource *source;
    const ScenarioSetup *setup;
    Stage stage; // with no bench, it only counts the time
    Host host;
    KeySet closed;
    Time bounce;
} Actor;

void actor_begin(Actor *actor, const ScenarioSource *source, const ScenarioSetup *setup,
                 const Stage *stage);
bool actor_perform(Actor *actor, const Statement *statement, Error *error);

#endif

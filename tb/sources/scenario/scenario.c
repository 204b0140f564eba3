#include "sources/scenario/scenario.h"

#include <stdlib.h>

#include "sources/scenario/actor.h"

enum {
    DEEPEST_LOOP = 16,
    MOST_IN_A_LOOP = 100000,
    MOST_RUN = 100000000
};

// What a scenario will cost, counted with each statement tried once.
typedef struct {
    unsigned depth;
    double repeats[DEEPEST_LOOP + 1]; // of a statement at each depth
    uint32_t loop_lines[DEEPEST_LOOP + 1];
    size_t in_loop;
    double run;
    double time;
} Budget;

static bool too_long(Error *error) {
    return FAIL(error, "the scenario would last longer than its limit of one hour");
}

static bool spend(Budget *budget, const Statement *statement, Time duration, Error *error) {
    budget->run += budget->repeats[budget->depth];
    budget->time += budget->repeats[budget->depth] * (double)duration;
    budget->in_loop = budget->depth ? budget->in_loop + 1 + statement->value_count / 32 : 0;
    if (statement->kind == DO_REPEAT) {
        if (budget->depth == DEEPEST_LOOP) {
            return FAIL(error, "loops may nest %d deep at most", DEEPEST_LOOP);
        }
        budget->repeats[budget->depth + 1] =
            budget->repeats[budget->depth] * (double)statement->number;
        budget->loop_lines[++budget->depth] = statement->line;
    } else if (statement->kind == DO_END) {
        if (budget->depth == 0) {
            return FAIL(error, "this 'end' has no 'repeat'");
        }
        budget->depth--;
    }
    if (budget->in_loop > MOST_IN_A_LOOP) {
        return FAIL(error, "a loop may hold %d statements at most", MOST_IN_A_LOOP);
    }
    if (budget->run > MOST_RUN) {
        return FAIL(error, "the scenario would run more than %d statements", MOST_RUN);
    }
    return budget->time <= (double)LONGEST_SCENARIO || too_long(error);
}

static bool check_statements(ScenarioReader *reader, const ScenarioSource *source, Time *length,
                             Error *error) {
    Actor actor;
    actor_begin(&actor, source, &reader->setup, &(Stage){0});
    Budget budget = {.repeats = {1}};
    Statement statement;
    TextRead read = TEXT_END;
    while ((read = reader_next(reader, &statement, error)) == TEXT_LINE) {
        const Time start = actor.host.now;
        const bool valid = actor_perform(&actor, &statement, error) &&
                           spend(&budget, &statement, actor.host.now - start, error);
        statement_free(&statement);
        if (!valid) {
            return text_locate(reader->file, error);
        }
    }
    if (read == TEXT_END && budget.depth) {
        error_set(error, "this 'repeat' has no 'end'");
        error_locate(error, source->path, budget.loop_lines[budget.depth]);
        return false;
    }
    *length = (Time)budget.time;
    return read == TEXT_END;
}

bool scenario_check(const ScenarioSource *source, ScenarioSetup *setup, Time *length,
                    Error *error) {
    ScenarioReader reader;
    const bool valid =
        reader_open(&reader, source, error) && check_statements(&reader, source, length, error);
    *setup = reader.setup;
    reader_close(&reader);
    return valid;
}

// One statement, or an outermost loop with all that is in it.
typedef struct {
    Statement *statements;
    size_t count;
} Block;

static int depth_change(const Statement *statement) {
    return (statement->kind == DO_REPEAT) - (statement->kind == DO_END);
}

static TextRead read_block(ScenarioReader *reader, Block *block, Error *error) {
    int depth = 0;
    do {
        Statement statement;
        const TextRead read = reader_next(reader, &statement, error);
        if (read != TEXT_LINE) {
            return read;
        }
        block->statements = grow_array(block->statements, block->count, sizeof statement);
        block->statements[block->count++] = statement;
        depth += depth_change(&statement);
        if (depth < 0 || depth > DEEPEST_LOOP) {
            error_set(error, "the file has changed since it was checked");
            text_locate(reader->file, error);
            return TEXT_ERROR;
        }
    } while (depth > 0);
    return TEXT_LINE;
}

static size_t end_of_loop(const Block *block, size_t index) {
    for (int depth = 1; depth > 0;) {
        depth += depth_change(&block->statements[++index]);
    }
    return index;
}

static bool play_block(Actor *actor, const Block *block, Error *error) {
    struct {
        size_t start;
        uint64_t left;
    } loops[DEEPEST_LOOP + 1] = {{0}};
    unsigned depth = 0;
    Bench *bench = actor->stage.bench;
    for (size_t index = 0; index < block->count && !bench->stopped; index++) {
        const Statement *statement = &block->statements[index];
        bench->now.line = statement->line;
        if (statement->kind == DO_REPEAT && statement->number == 0) {
            index = end_of_loop(block, index);
        } else if (statement->kind == DO_REPEAT) {
            loops[++depth].start = index;
            loops[depth].left = statement->number;
        } else if (statement->kind == DO_END && --loops[depth].left > 0) {
            index = loops[depth].start;
        } else if (statement->kind == DO_END) {
            depth--;
        } else if (!actor_perform(actor, statement, error) ||
                   (actor->host.now > LONGEST_SCENARIO && !too_long(error))) {
            error_locate(error, actor->source->path, statement->line);
            return false;
        }
    }
    return true;
}

static bool play_statements(ScenarioReader *reader, Actor *actor, Error *error) {
    TextRead read = TEXT_LINE;
    while (read == TEXT_LINE && !actor->stage.bench->stopped) {
        Block block = {0};
        read = read_block(reader, &block, error);
        if (read == TEXT_LINE && !play_block(actor, &block, error)) {
            read = TEXT_ERROR;
        }
        for (size_t i = 0; i < block.count; i++) {
            statement_free(&block.statements[i]);
        }
        free(block.statements);
    }
    return read != TEXT_ERROR;
}

bool scenario_play(const ScenarioSource *source, const Stage *stage, Error *error) {
    ScenarioReader reader;
    bool played = reader_open(&reader, source, error);
    if (played) {
        Actor actor;
        actor_begin(&actor, source, &reader.setup, stage);
        played = play_statements(&reader, &actor, error);
    }
    reader_close(&reader);
    return played;
}

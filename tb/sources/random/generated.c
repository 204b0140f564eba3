#include "sources/random/generated.h"

#include <inttypes.h>

#include "sources/random/random_scenario.h"
#include "util/hash.h"

// The dice hang on the generator's name, so that a new generator changes no other's scenarios.
static Script begin(const Recipe *recipe) {
    const uint64_t number =
        hash_text(2 * (uint64_t)recipe->index + (recipe->covered != NULL), recipe->generator->name);
    Script script = script_begin(recipe->chip, recipe->seed, number);
    script.effort = recipe->effort;
    script.beyond_datasheet = recipe->beyond_datasheet;
    script.covered = recipe->covered;
    return script;
}

unsigned generated_count(const Recipe *recipe) {
    const Script script = begin(recipe);
    return recipe->generator->effort <= recipe->effort ? recipe->generator->count(&script) : 0;
}

char *generated_scenario(const Recipe *recipe, Time frame) {
    if (!recipe->generator) {
        return random_scenario(recipe->chip, recipe->seed, recipe->random_number,
                               recipe->beyond_datasheet);
    }
    Script script = begin(recipe);
    script.frame = frame ? frame : script.frame;
    script_add(&script, "# Generated for '%s' from seed %" PRIu64 ".\nchip %s\n",
               recipe->generator->name, recipe->seed, recipe->chip->name);
    if (!recipe->covered) {
        recipe->generator->write(&script, recipe->index);
    } else if (!recipe->generator->fill(&script)) {
        buffer_free(&script.text);
    }
    return script.text.text;
}

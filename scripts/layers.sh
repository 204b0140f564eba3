#!/usr/bin/env bash
# Usage: layers.sh [OBJECT_FOLDER]
# Run at the top of a checkout. Checks the direction of the bench's includes, that only tb/chips
# names a chip, and, given the objects, that no files call each other in a ring. Tests are exempt.
set -uo pipefail

# From the top down. Folders of one layer may include each other, with no cycle.
LAYERS='cli run,live chips outputs sources bench board core util'
status=0

sources() {
    find "$@" -name tests -prune -o -type f -print | sort
}

# A line `FILE HEADER` for each include of one of the bench's headers.
includes() {
    sources tb | xargs grep -Ho '^#include "[a-z0-9_]*/[^"]*' | sed 's|^tb/||; s|:#include "| |'
}

# Reads `USER USED` lines.
refuse_cycles() {
    local cycle
    cycle=$(sort -u | tsort 2>&1 >/dev/null | sed 's/^tsort: //; s/.*input contains a loop:/;/' | xargs)
    [[ -z $cycle ]] || { echo "$1 in a ring: ${cycle#; }" && false; }
}

includes | awk -v layers="$LAYERS" '
    BEGIN {
        for (depth = split(layers, layer, " "); depth > 0; depth--)
            for (i = split(layer[depth], folders, ","); i > 0; i--) depth_of[folders[i]] = depth
    }
    { split($1, user, "/"); split($2, used, "/") }
    !(user[1] in depth_of) { print "tb/" $1 " is in no layer"; wrong = 1; next }
    depth_of[used[1]] < depth_of[user[1]] { print "tb/" $1 " includes " $2 ", from a layer above it"; wrong = 1 }
    END { exit wrong }' || status=1

includes | sed -E 's#([^ /]*(/[^ /]*)?)[^ ]*/[^ /]*#\1#g' | refuse_cycles 'folders include each other' || status=1

# The families' folders and the chips' scenario folders give the names.
names=$(find tb/chips vectors -mindepth 1 -maxdepth 1 -type d ! -name tests -printf '%f\n')
if sources tb scripts Makefile | grep -v '^tb/chips/' | xargs grep -HniF -e "$names"; then
    echo "only tb/chips may name a chip"
    status=1
fi

if (($#)); then
    sources "$1" | grep '\.o$' | xargs nm -A -g | awk '
        { file = $1; sub(/:.*/, "", file) }
        $(NF - 1) == "U" { users[$NF] = users[$NF] " " file }
        $(NF - 1) == "T" { home[$NF] = file }
        END { for (name in home) for (i = split(users[name], list, " "); i > 0; i--) print list[i], home[name] }' |
        refuse_cycles 'files call each other' || status=1
fi
exit "$status"

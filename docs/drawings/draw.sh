#!/usr/bin/env bash
# Usage: draw.sh
# Makes docs/images/NAME.svg from each NAME.dot here, with Graphviz, and from each NAME.yaml, with
# WaveDrom. A timing diagram's levels come from a run of the model: see waves.awk.
set -euo pipefail
cd "$(dirname "$0")/../.."
readonly sources=docs/drawings work=${BUILD:-build}/drawings bcsim=${BCSIM:-build/bcsim}
readonly wavedrom=$work/venv/bin/wavedrompy

draw_graph() {
    sed "/^digraph/r $sources/style.gv" "$1" | dot -Tsvg | sed '/^<!--.*-->$/d; /^<title>/d'
}

draw_waves() {
    local scenario
    scenario=$(sed -n 's/^# scenario: //p' "$1")
    "$bcsim" gen "$sources/$scenario.scn" -o "$work" >&2
    awk -f "$sources/waves.awk" "$work/$scenario.vec" "$1" >"$work/waves.yaml"
    "$wavedrom" --input "$work/waves.yaml" --svg "$work/waves.svg"
    # Add a white ground, and drop the shapes that this diagram doesn't use: most of the file.
    sed -E 's|<g id=|\n&|g; s|</defs>|\n&<rect width="100%" height="100%" fill="white"/>|' \
        "$work/waves.svg" | awk -F '"' -v used="$(grep -o 'href="#[^"]*"' "$work/waves.svg" | sort -u)" '
        /^<\/defs>/ { past_shapes = 1 }
        past_shapes || !/^<g id=/ || index(used, "#" $2 "\"")'
}

mkdir -p "$work"
if [[ ! -x $wavedrom ]]; then
    python3 -m venv "$work/venv"
    "$work/venv/bin/pip" install --quiet wavedrom==2.0.3.post3
fi
for source in "$sources"/*.{dot,yaml}; do
    name=$(basename "${source%.*}")
    case $source in
    *.dot) draw_graph "$source" ;;
    *) draw_waves "$source" ;;
    esac >"$work/$name.svg"
    mv "$work/$name.svg" docs/images/
done

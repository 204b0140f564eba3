# shellcheck shell=bash
# The counting of coverage.sh. A list of points has lines of `KIND PLACE WHAT COUNT`, parted by tabs.

# From gcov's annotated sources. A header's line counts once, whichever file inlined it.
gcov_points() {
    awk -F : '$2 + 0 == 0 && $3 == "Source" { file = $4 }
        $2 + 0 > 0 && $1 ~ /[0-9#=]/ { hits[file ":" $2 + 0] += $1 + 0 }
        END { for (place in hits) printf "line\t%s\t-\t%.0f\n", place, hits[place] }' | sort -V
}

# From the test-points.tsv of `bcsim run --coverage`. WHAT is the scenarios that exercise the point.
map_test_points() {
    awk -F '\t' '{ point = $2 "\t" $3; hits[point] += $4; sub(/.*\//, "", $5) }
        $4 && $5 != last[point] { by[point] = by[point] " " $5; last[point] = $5 }
        END { for (point in hits) print point "\t" substr(by[point], 2) "\t" hits[point] }' | sort
}

# covered NAME KIND POINTS: one row. What was missed goes to stderr.
covered() {
    awk -F '\t' -v kind="$2" '$1 == kind && !$4 { print "  not covered:", $1, $2, $3 }' "$3" >&2
    all_of "$1" "$(awk -F '\t' -v kind="$2" '$1 == kind && $4' "$3" | wc -l)" \
        "$(awk -F '\t' -v kind="$2" '$1 == kind' "$3" | wc -l)"
}

# toggled NAME POINTS: Verilator counts changes, so it takes two to have gone both ways.
toggled() {
    figure "$1" "$(percent "$(awk -F '\t' '$1 == "toggle" && $4 >= 2' "$2" | wc -l)" "$(grep -c ^toggle "$2")")"
}

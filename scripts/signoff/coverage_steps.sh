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
        $4 && !listed[point, $5]++ { by[point] = by[point] " " $5 }
        END { for (point in hits) print point "\t" substr(by[point], 2) "\t" hits[point] }' | sort
}

# without_waived WAIVERS POINTS: a waiver is `FILE TEXT REASON`, for the lines of FILE that contain TEXT.
without_waived() {
    awk -F '\t' 'FILENAME == ARGV[1] {
            if (/^#/ || $2 == "" || $3 == "") next
            for (number = 1; (getline line <$1) > 0; number++) if (index(line, $2)) waived[$1 ":" number]
            close($1)
            next
        }
        $4 || !($2 in waived)' "$1" "$2"
}

# covered NAME KIND POINTS: one row. What was missed goes to stderr.
covered() {
    awk -F '\t' -v kind="$2" '$1 == kind && !$4 { print "  not covered:", $1, $2, $3 }' "$3" >&2
    all_of "$1" "$(awk -F '\t' -v kind="$2" '$1 == kind && $4' "$3" | wc -l)" \
        "$(awk -F '\t' -v kind="$2" '$1 == kind' "$3" | wc -l)"
}

# toggled NAME POINTS: Verilator counts changes, of which the first may be from its own start value.
toggled() {
    figure "$1" "$(percent "$(awk -F '\t' '$1 == "toggle" && $4 >= 3' "$2" | wc -l)" "$(grep -c ^toggle "$2")")"
}

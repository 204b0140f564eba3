# Merges Verilator's coverage files into lines of `KIND FILE:LINE WHAT COUNT`, parted by tabs. KIND is
# line, branch or toggle. COUNT is the most in any one run and instance.

/^C '/ {
    split("", field)
    count = $NF
    sub(/' [0-9]+$/, "")
    for (i = split($0, pairs, "\001"); i > 1; i--) {
        split(pairs[i], pair, "\002")
        field[pair[1]] = pair[2]
    }
    kind = substr(field["page"], length("v_") + 1)
    sub(/\/.*/, "", kind)
    point = kind "\t" field["f"] ":" field["l"] "\t" field["o"] "@" field["n"]
    if (count + 0 >= hits[point]) hits[point] = count + 0
}

END {
    for (point in hits) {
        shown = point
        sub(/@[0-9]*$/, "", shown)
        printf "%s\t%.0f\n", shown, hits[point]
    }
}

# Lays out rows of `PART CHIP NAME VALUE TARGET VERDICT` with a column for each of `chips`. Exits with 1
# unless every verdict is ok.

{
    row = $1 SUBSEP $3
    if (!(row in target)) {
        order[++rows] = row
        target[row] = $5
    } else if (target[row] != $5) {
        differs[row]
    }
    targets[row] = targets[row] ", " substr($5, index($5, " ") + 1)
    value[row, $2] = ($6 == "ok" ? "" : "SHORT ") $4
    short += $6 != "ok"
}

END {
    columns = split(chips, chip, " ")
    printf "%-32s", ""
    for (c = 1; c <= columns; c++) printf " %12s", chip[c]
    print "  target"
    for (r = 1; r <= rows; r++) {
        row = order[r]
        split(row, name, SUBSEP)
        if (name[1] != part) print part = name[1]
        printf "  %-30s", name[2]
        for (c = 1; c <= columns; c++) printf " %12s", (row, chip[c]) in value ? value[row, chip[c]] : "-"
        if (row in differs) target[row] = substr(target[row], 1, 2) substr(targets[row], 2)
        print target[row] == "-" ? "" : "  " target[row]
    }
    print short ? short " short" : "every figure meets its target"
    exit short > 0
}

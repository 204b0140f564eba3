# Turns the BLIF of a core with all its mutants into that of one, given as `mutant` (0 is none), for a
# proof. por_n is low in the first step. A register with no initial value takes one from an input of its
# own, so two such models start in the same state, whichever that is.

$1 == ".inputs" {
    printf ".inputs"
    for (i = 2; i <= NF; i++) {
        if ($i ~ /^mutant\[/) selectors[$i] = substr($i, length("mutant[") + 1) + 0
        else printf " %s", $i == "por_n" ? "por_n@pin" : $i
    }
    print ""
    next
}

$1 == ".latch" && $NF > 1 {
    print ".inputs " $3 "@first"
    logic[++lines] = ".latch " $2 " " $3 "@held 0\n.names @started " $3 "@held " $3 "@first " $3 "\n11- 1\n0-1 1"
    next
}

$1 == ".model" || $1 == ".outputs" { print; next }
$1 == ".latch" { logic[++lines] = ".latch " $2 " " $3 " " $NF; next }
$1 != ".end" { logic[++lines] = $0 }

END {
    for (name in selectors) print ".names " name (int(mutant / 2 ^ selectors[name]) % 2 ? "\n1" : "")
    print ".names @one\n1\n.latch @one @started 0\n.names @started por_n@pin por_n\n11 1"
    for (i = 1; i <= lines; i++) print logic[i]
    print ".end"
}

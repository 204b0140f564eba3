# Turns the BLIF of a netlist with its mutants into that of one, given as `mutant` (0 is none), for a proof.
#
# It models one power-on: por_n is low for `reset_steps` or one more, and osc changes on each. If osc is the
# `only_clock` it goes on so, and otherwise it is then free. With `whole_cycles` it always is.
# A register with no initial value takes one from an input of its own, so two such models start in the same
# state, whichever that is.
#
# A register may be cut, into an output NAME and an input NAME.i. For `settling_steps` it stays joined. From then
# on its readers get any value, the same in both models, and the register itself is compared like an output.
#
# Outputs named counterN are no pins. They come last, with hints for the induction, and a comment counts the others.

function keep(text) { logic[++lines] = text }

function join_cut(name) {
    is_cut[name]
    keep(".names @step" settling_steps " " name " " name "@free " name ".i\n01- 1\n1-1 1")
    keep(".names @step" settling_steps " " name " " name "@settled\n11 1")
    return name "@free"
}

# A mutant that flips a counter's bit on each step may only change its code: that bit then differs by a product of
# bit 0 and another. An induction can assume that only if the miter has both the difference and the product.
function add_hints(name,    lowest, polarity) {
    hints = hints " ~" name
    keep(".names " name " ~" name "\n1 1")
    lowest = name
    if (!sub(/\[[1-9][0-9]*\]$/, "[0]", lowest)) return
    for (polarity = 0; polarity < 4; polarity++) {
        hints = hints " ~" name "@" polarity
        keep(".names " lowest " " name " ~" name "@" polarity "\n" (mutant ? "-- 0" : int(polarity / 2) polarity % 2 " 1"))
    }
}

$1 == ".inputs" {
    printf ".inputs"
    for (i = 2; i <= NF; i++) {
        if ($i ~ /^mutant_/) keep(".names " $i ($i == "mutant_" mutant ? "\n1" : ""))
        else if ($i ~ /\.i$/) printf " %s", join_cut(substr($i, 1, length($i) - 2))
        else printf " %s", $i == "por_n" || $i == "osc" ? $i "@pin" : $i
    }
    print ""
    next
}

# What goes into a memory's write port counts only while it is enabled, and so does a core's NAME_out, by NAME_oe.
function is_enable_of(data, name) {
    if (match(data, /\.WR_(DATA|ADDR)/)) return index(name, substr(data, 1, RSTART) "WR_EN") == 1
    return sub(/_out\[/, "_oe[", data) && name == data
}

function masked(data,    i, names, disabled, any) {
    for (i = 2; i <= NF; i++) {
        if (!is_enable_of(data, $i)) continue
        names = names " " $i
        disabled = disabled "0"
        any = any "-"
    }
    if (!names) return data
    keep(".names " data names " " data "@enabled\n-" disabled " 0\n0" any " 0")
    return data "@enabled"
}

$1 == ".outputs" {
    printf ".outputs"
    for (i = 2; i <= NF; i++) {
        if ($i ~ /^counter[0-9]/) {
            add_hints($i)
        } else {
            compared++
            printf " %s", $i in is_cut ? $i "@settled" : $i ~ /WR_|_out/ ? masked($i) : $i
        }
    }
    print hints "\n# compared " compared
    next
}

$1 == ".latch" && $NF > 1 {
    print ".inputs " $3 "@first"
    keep(".latch " $2 " " $3 "@held 0\n.names @step1 " $3 "@held " $3 "@first " $3 "\n11- 1\n0-1 1")
    next
}

$1 == ".model" { print; next }
$1 == ".latch" { keep(".latch " $2 " " $3 " " $NF); next }
$1 != ".end" { keep($0) }

END {
    print ".names @step0\n1"
    for (i = 1; i <= settling_steps; i++) print ".latch @step" i - 1 " @step" i " 0"
    print ".names @step" reset_steps " por_n@pin @step" reset_steps + 1 " por_n\n11- 1\n--1 1"
    print ".latch @next_phase @phase 0\n.names @phase @next_phase\n0 1"
    if (whole_cycles) print ".names osc@pin osc\n1 1"
    else print only_clock ? ".names @phase osc\n1 1" : ".names por_n @phase osc@pin osc\n01- 1\n1-1 1"
    for (i = 1; i <= lines; i++) print logic[i]
    print ".end"
}

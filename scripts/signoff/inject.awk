# Usage: awk -v chip=CHIP -f inject.awk TABLE DESIGN.v... >faulty.v
#
# Writes one copy of the designs that holds every change of TABLE, so that one build serves them all.
# `+change=NAME` switches one on at run time. The table's lines are:
#
#   fault NAME CHIP RULE SCENARIO     breaks RULE in that written scenario, or with `default` in the first
#                                     scenario of the default run that fails; CHIP may be `any`
#   legal NAME CHIP                   stays within the datasheet
#     - before `OLD` after => NEW     the expression OLD becomes NEW, in which @ stands for OLD;
#                                     the text must occur once, or with * for -, at least once
#     + MODULE VERILOG                more Verilog for that module, which other changes may use too

function refuse(place, cause) {
    print place ": " cause >"/dev/stderr"
    refused = 1
    exit 2
}

function add_patch(    sides, parts, pieces, count, i) {
    if (split($0, sides, / => /) != 2 || split(sides[1], parts, "`") != 3)
        refuse(FILENAME ":" FNR, "expected: before `OLD` after => NEW")
    sub(/^ *[-*] /, "", parts[1])
    patches++
    place[patches] = FILENAME ":" FNR
    once[patches] = $1 == "-"
    context[patches] = parts[1] parts[2] parts[3]
    offset[patches] = length(parts[1])
    span[patches] = length(parts[2])
    count = split(sides[2], pieces, "@")
    opening[patches] = "(change == " changes " ? (" pieces[1]
    for (i = 2; i <= count; i++) opening[patches] = opening[patches] "(" parts[2] ")" pieces[i]
    opening[patches] = opening[patches] ") : "
}

# Patches may nest, so all are located in the unchanged line, and the widest opens first.
function patched(line,    opens, closes, p, from, found, at, width, result) {
    for (p = 1; p <= patches; p++) {
        for (from = 0; (found = index(substr(line, from + 1), context[p])); from += found) {
            at = from + found + offset[p]
            opens[at, span[p]] = opens[at, span[p]] opening[p]
            closes[at + span[p] - 1] = closes[at + span[p] - 1] ")"
            uses[p]++
        }
    }
    for (at = 1; at <= length(line); at++) {
        for (width = length(line); width > 0; width--) if ((at, width) in opens) result = result opens[at, width]
        result = result substr(line, at, 1) closes[at]
    }
    return result
}

function print_switch(    i) {
    print "  integer change;\n  reg [8*48:1] change_name;\n  initial begin\n    change = 0;"
    print "    if ($value$plusargs(\"change=%s\", change_name)) begin"
    for (i = 1; i <= changes; i++) print "      if (change_name == \"" name[i] "\") change = " i ";"
    print "      if (change == 0) $finish;\n    end\n  end"
}

FNR == NR {
    if ($1 == "fault" || $1 == "legal") {
        wanted = $3 == chip || $3 == "any"
        if (wanted) name[++changes] = $2
    } else if ($1 == "+") {
        if (wanted) extra[$2] = extra[$2] "  " substr($0, index($0, $2) + length($2) + 1) "\n"
    } else if (NF && $1 !~ /^#/ && wanted) {
        add_patch()
    }
    next
}

$1 == "module" { module = $2 }
{ print patched($0) }
$0 == ");" {
    print_switch()
    printf "%s", extra[module]
}

END {
    if (refused) exit 2
    for (p = 1; p <= patches; p++)
        if (!uses[p] || (once[p] && uses[p] > 1)) refuse(place[p], "the text occurs " uses[p] + 0 " times")
}

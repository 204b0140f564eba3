# Usage: awk -f waves.awk RUN.vec DIAGRAM.yaml
# Fills a WaveDrom diagram, written in YAML, with the pins of a vector file. The diagram has:
#
#   # scenario: NAME          the scenario that draw.sh runs
#   # time: ORIGIN RATE       step n is sampled at ORIGIN ns + (n + 1/2) / RATE s
#   # steps: 0-2 46 ...       the steps to draw; a break stands for those left out
#   pin: NAME                 in a row: that pin's levels, as `dat` or `dig[0]`
#   count: MODULUS            in a row: the number of each step
#   spans: STEP=TEXT;...      in a row: words, each from its step on

function refuse(why) {
    print FILENAME ":" FNR ": " why >"/dev/stderr"
    exit 2
}

function name_pins(list,    names, count, i, part, bit) {
    count = split(list, names, ",")
    for (i = 1; i <= count; i++)
        if (split(names[i], part, /\[|:|\]/) == 1) place[names[i]] = ++pins
        else for (bit = part[2]; bit >= part[3]; bit--) place[part[1] "[" bit "]"] = ++pins
}

function list_steps(    i, ends, last, n) {
    for (i = 3; i <= NF; i++) {
        last = split($i, ends, "-")
        if (i > 3) step[++columns] = "break"
        for (n = ends[1] + 0; n <= ends[last]; n++) step[++columns] = n
    }
}

function level(pin, n,    record) {
    if (!(pin in place)) refuse("no pin " pin)
    while (record < records && time[record + 1] <= origin + (n + 0.5) * 1e9 / rate) record++
    return substr(levels[record], place[pin], 1)
}

function span(list, n,    spans, count, i, part, text) {
    count = split(list, spans, ";")
    for (i = 1; i <= count; i++)
        if (split(spans[i], part, "=") && part[1] + 0 <= n) text = part[2]
    return text
}

function row(kind, argument,    column, value, before, wave, data) {
    before = "none"
    for (column = 1; column <= columns; column++) {
        if (step[column] == "break") {
            wave = wave (kind == "pin" ? "|" : kind == "count" ? "x" : ".")
            continue
        }
        if (kind == "pin") value = level(argument, step[column])
        else if (kind == "count") value = step[column] % argument ""
        else value = span(argument, step[column])
        if (value == before && kind != "count") wave = wave "."
        else if (kind == "pin") wave = wave value
        else if (value == "") wave = wave "x"
        else {
            wave = wave (kind == "count" ? "2" : "5")
            data = data "\"" value "\", "
        }
        before = value
    }
    return "wave: \"" wave "\", data: [" data "]"
}

NR == FNR {
    if ($1 == "inputs" || $1 == "outputs") name_pins($2)
    if ($1 == "i" || $1 == "o") { time[++records] = $2 + 0; levels[records] = $3 $4 }
    next
}
$2 == "time:" { origin = $3; rate = $4 }
$2 == "steps:" { list_steps() }
match($0, /(pin|count|spans): [^}]*/) {
    before_row = substr($0, 1, RSTART - 1)
    split(substr($0, RSTART, RLENGTH), word, ": ")
    $0 = before_row row(word[1], word[2]) "}"
}
{ print }

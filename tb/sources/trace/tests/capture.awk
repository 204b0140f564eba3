# Rewrites the scope `model` of a wave file as somebody else would have recorded it.
#
#   pins       the ports to keep, parted by spaces
#   scope      to put them in; the default is `tb`
#   from, to   the stretch to keep, in microseconds; it starts at time 0
#   analyser   if set, buses become single bits such as DIG3, and z becomes the net's level

function level(name, position, letter) {
    letter = substr(value[name], position, 1)
    if (letter == "z" && (name "_in") in value) {
        return substr(value[name "_in"], position, 1)
    }
    return letter == "z" ? 1 : letter
}

function declare(name, position) {
    if (!analyser) {
        print "$var wire", width[name], name, name, range[name], "$end"
        return
    }
    for (position = 1; position <= width[name]; position++) {
        print "$var wire 1", name position,
            toupper(name) (width[name] > 1 ? substr(range[name], 2) - position + 1 : ""), "$end"
    }
}

function put(name, position, letter) {
    if (!analyser) {
        print "b" value[name], name
        return
    }
    for (position = 1; position <= width[name]; position++) {
        letter = level(name, position)
        if (shown[name, position] != letter "") {
            print letter name position
        }
        shown[name, position] = letter ""
    }
}

function begin(i) {
    begun = 1
    print "#0"
    for (i = 1; i <= count; i++) {
        put(kept[i])
    }
}

function change(code, letters, name) {
    if (!(code in names)) {
        return
    }
    name = names[code]
    value[name] = letters
    sub(/_in$/, "", name)
    if (begun && name in is_kept) {
        put(name)
    }
}

BEGIN {
    count = split(pins, kept, " ")
    for (i = 1; i <= count; i++) {
        is_kept[kept[i]] = 1
    }
}

$1 == "$scope" {
    inside = $3
}

$1 == "$var" && inside == "model" {
    names[$4] = $5
    width[$5] = $3
    range[$5] = $6 == "$end" ? "" : $6
}

$1 == "$enddefinitions" {
    print "$timescale 1 ns $end"
    print "$scope module", scope ? scope : "tb", "$end"
    for (i = 1; i <= count; i++) {
        declare(kept[i])
    }
    print "$upscope $end"
    print "$enddefinitions $end"
}

/^#/ {
    now = substr($0, 2) + 0
    if (!begun && now > from * 1000) {
        begin()
    }
    if (to && now > to * 1000) {
        printf "#%d\n", (to - from) * 1000
        exit
    }
    if (begun) {
        printf "#%d\n", now - from * 1000
    }
}

/^b/ {
    change($2, substr($1, 2))
}

/^[01xz]/ {
    change(substr($0, 2), substr($0, 1, 1))
}

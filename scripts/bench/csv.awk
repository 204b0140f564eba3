# Rewrites a VCD of single bits, timed in nanoseconds, as the CSV that Saleae Logic 2 exports.

function print_row(    channel, row) {
    for (channel = 1; channel <= channels; channel++) row = row "," level[code[channel]]
    if (row != last_row) printf "%.9f%s\n", now / 1e9, row
    last_row = row
}

$1 == "$var" {
    code[++channels] = $4
    header = header "," $5
}
$1 == "$enddefinitions" { print "Time [s]" header }
/^[01]/ { level[substr($0, 2)] = substr($0, 1, 1) }
/^#/ {
    if (begun++) print_row()
    now = substr($0, 2)
}
END { print_row() }

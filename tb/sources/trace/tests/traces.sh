# shellcheck shell=bash
# Makes the traces that the scripts beside it read.
# shellcheck source=scripts/testing.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../../../scripts/testing.sh"

# record CHIP FILE: the model writes "0" and "1", and then key 9 is pressed.
record() {
    if [[ $1 == bct72328s ]]; then
        printf '%s\n' 'wait 1ms' 'send 02' 'send 60' 'send C0 3F 00 06 00*11' 'send 8F' 'wait 20ms' \
            'press 9' 'wait 20ms' 'read 62 3' 'wait 1ms'
    else
        printf '%s\n' 'wait 345ms' 'send 00 3F 81 01' 'wait 250ms' 'press 9' 'wait 30ms' 'release 9' \
            'wait 30ms'
    fi >scenario.scn
    expect_status 0 "$BCSIM" run scenario.scn --chip "$1" --sim model --wave "$2"
}

# capture FILE NAME=VALUE...: prints it as capture.awk rewrites it.
capture() {
    local file=$1 setting settings=()
    shift
    for setting in "$@"; do
        settings+=(-v "$setting")
    done
    awk "${settings[@]}" -f "$HERE/capture.awk" "$file"
}

# pins_of CHIP: those of the real part, which has no por_n.
pins_of() {
    case $1 in
    bc7591) echo rx r tx dig dat clk ;;
    bc7595) echo rx tx seg dig ;;
    bct72328s) echo stb clk din k dout sg gr gr7_sg11 ;;
    esac
}

# shellcheck shell=bash disable=SC2034
# BC7595 in the sign-off and the benchmark. scripts/signoff/chip_settings.sh explains the names.

# shellcheck source=tb/chips/bc759x/signoff/family.sh
source "$(dirname "${BASH_SOURCE[0]}")/family.sh"

LUT_LIMIT=450
EXAMPLE_MODULES=(my_bc7595 my_controller my_receiver my_sender my_display my_keys)
CORE_IDLE=(rx=1 dig_in=0x3F)

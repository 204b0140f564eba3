#!/usr/bin/env bash
# Usage: lint.sh [FILE|FOLDER ...]
# Runs the formatter's check and the linters on those files, or on all of them.
set -uo pipefail
cd "$(dirname "$0")/.." || exit 2
(($#)) || set -- .ci docs model rtl scripts tb
places=("$@")
status=0

files() {
    find "${places[@]}" -type f \( "$@" \) | sort
}

files -name '*.[ch]' -o -name '*.cpp' | xargs -r clang-format --dry-run --Werror || status=1

# One file a call: clang-tidy 14 invents va_list faults in every file after its first.
# The analyzer gets a tenth of its usual steps in each function, which keeps CI in time.
files -name '*.c' | xargs -r -P "${JOBS:-1}" -I {} clang-tidy --quiet {} -- -std=c11 \
    -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -DBCSIM_VERSION='"lint"' -Imodel -Itb \
    -Xclang -analyzer-config -Xclang max-nodes=20000 2>&1 |
    sed '/^[0-9]* warnings* generated/d' || status=1

files -name '*.sh' -o -path .ci/run | xargs -r shellcheck --external-sources || status=1

# Each file is linted as a top. One that needs more flags gives them in a `// lint-flags:` line.
waivers=()
[[ ! -f rtl/lint.vlt ]] || waivers=(rtl/lint.vlt)
while read -r file; do
    read -ra flags < <(sed -n 's|^// lint-flags: ||p' "$file")
    verilator --lint-only -Wall -y rtl -y "$(dirname "$file")" "${waivers[@]}" "${flags[@]}" \
        "$file" || status=1
done < <(files -name '*.v' -o -name '*.sv')

((status == 0)) && echo "lint: clean"

# shellcheck shell=bash
# For the tests that also put mocks in the place of a site's commands.

# shellcheck source=tests/harness/mock.sh
source "$(dirname "${BASH_SOURCE[0]}")/mock.sh"

# mock NAME LINE...
mock() {
    rm -f "bin/$1"
    printf '%s\n' '#!/bin/bash' "${@:2}" >"bin/$1"
    chmod +x "bin/$1"
}

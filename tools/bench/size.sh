#!/usr/bin/env bash
# Flash, RAM and stack of the tiny and the small node of reference/devices, linked for Cortex-M0.
# The figures include the main loop, and all that is taken from newlib-nano and libgcc.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../setup.sh"
need_packages gcc-arm-none-eabi libnewlib-arm-none-eabi python3
reference=$root/reference
mkdir -p "$root/build/bench"

# sizes IMAGE NAME [OPTION...]: links NAME_main.c, and prints its sizes.
sizes() {
    local image=$root/build/bench/$1.elf text data bss
    arm-none-eabi-gcc -std=c11 -mcpu=cortex-m0 -mthumb -Os -ffreestanding -ffunction-sections \
        -fdata-sections -I"$reference/olcb/include" -I"$reference/devices/include" \
        "$reference"/olcb/src/*/*.c "$reference"/devices/src/*.c \
        "$reference/devices/bench/$2_main.c" "${@:3}" \
        --specs=nano.specs -nostartfiles -Wl,--gc-sections,--entry=main -o "$image"
    read -r text data bss _ < <(arm-none-eabi-size "$image" | tail -n 1)
    echo "$2 node${3:+, with $3}: $((text + data)) B flash, $((data + bss)) B RAM"
}

arm-none-eabi-gcc --version | sed -n 1p
for name in tiny small; do
    sizes "${name}_node" "$name"
    sizes "${name}_node_lto" "$name" -flto
done
echo "The aim for the tiny node is 4096 B and 384 B. Its stack:"
arm-none-eabi-objdump -d "$root/build/bench/tiny_node.elf" |
    /usr/bin/python3 "$reference/devices/bench/stack_depth.py" olcb_clients_hear=hear ask=offer \
        olcb_clients_sent=sent olcb_clients_peer_gone=on_removal olcb_node_notify= olcb_timers_fire=

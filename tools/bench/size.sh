#!/usr/bin/env bash
# Flash, RAM and stack of one node with Frame Transfer and Message Network, linked for Cortex-M0.
# The figures include the main loop, a queue of six frames and the firmware's own memset.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../setup.sh"
need_packages gcc-arm-none-eabi libnewlib-arm-none-eabi python3
stack=$root/reference/olcb
image=$root/build/bench/minimal_node.elf
mkdir -p "$(dirname "$image")"

arm-none-eabi-gcc -std=c11 -mcpu=cortex-m0 -mthumb -Os -ffunction-sections -fdata-sections \
    -I"$stack/include" "$stack"/src/*/*.c "$stack/bench/minimal_node.c" \
    -ffreestanding -nostdlib -lgcc -Wl,--gc-sections,--entry=main -o "$image"
read -r text data bss _ < <(arm-none-eabi-size "$image" | tail -n 1)
flash=$((text + data))
ram=$((data + bss))

arm-none-eabi-gcc --version | sed -n 1p
echo "flash: $flash B (target 3072)"
echo "RAM:   $ram B (target 256)"
arm-none-eabi-objdump -d "$image" | /usr/bin/python3 "$stack/bench/stack_depth.py" \
    on_wire=hear olcb_clients_hear=hear olcb_clients_pull=pull olcb_clients_sent=sent notify=
((flash <= 3072 && ram <= 256))

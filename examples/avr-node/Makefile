# Builds node.elf and node.hex for an ATmega328P at 16 MHz, such as an Arduino Uno's or Nano's.
# `make check` runs the suite on that binary in simavr. It needs libsimavr and an installed lccspec.
HERE := $(dir $(lastword $(MAKEFILE_LIST)))
OLCB ?= $(HERE)../../reference/olcb
NODE_ID ?= 0x02010D4C4303
LCCSPEC ?= lccspec
AVR_CC ?= avr-gcc

MCU := atmega328p
CLOCK := 16000000
FIRMWARE_FLAGS := -std=c11 -Os -mmcu=$(MCU) -mcall-prologues -ffunction-sections -fdata-sections \
    -Wall -Wextra -Wpedantic -Werror -DF_CPU=$(CLOCK)UL -DNODE_ID=$(NODE_ID)ULL -I$(OLCB)/include
SOURCES := $(wildcard $(HERE)firmware/*.c $(OLCB)/src/*/*.c)
HEADERS := $(wildcard $(HERE)firmware/*.h $(OLCB)/include/olcb/*.h $(OLCB)/src/*/*.h)

node.hex: node.elf
	avr-objcopy -O ihex -j .text -j .data $< $@

node.elf: $(SOURCES) $(HEADERS) flags.txt
	$(AVR_CC) $(FIRMWARE_FLAGS) $(SOURCES) -Wl,--gc-sections -o $@
	avr-size $@

# Changes when the flags do, so that the next board does not get the Node ID of the last.
flags.txt: FORCE
	@echo '$(FIRMWARE_FLAGS)' | cmp -s - $@ || echo '$(FIRMWARE_FLAGS)' > $@

emulator: $(HERE)emulator.c
	$(CC) -O2 $< -lsimavr -o $@

check: node.hex emulator
	$(LCCSPEC) run FT MN --dut 'lockstep:./emulator node.elf'

.PHONY: check FORCE

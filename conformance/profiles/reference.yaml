# The reference node's own profile, used with `--dut reference`. A model for a vendor's.
name: lccspec reference node
options:
  duplicate-event: true
declared:
  FT-6.3-c: "`lccspec alias 02.01.0D.4C.42.02 02.01.0D.4C.44.00` finds no clash."
  FT-6.3-g: It uses the preferred generator, which spare aliases or a saved state hide from the bus.
  MN-3.5.3-a: The unit tests check that the stack sends it when the application asks.
  MN-7.3.4-b: The stack handles each received frame whatever it is sending.
  DG-4.2-a: The unit tests check the Datagram Received OK that the stack sends.
  EV-6.1-b: The unit tests check which reports reach the application.
  EV-6.6-a: Its Event IDs are fixed, and made from its Node ID.
  EV-6.6-b: It has no configuration to reset.
  EV-7-c: The unit tests check that both of two overlapping payloads reach the application.
  UI-4-c: Its ID is from the do-it-yourself range, and it is alone on its simulated bus.

id: ev/overlap/list
title: No traffic in the middle of a list of events cuts it short
covers: [EV-6.2-b]
needs: [spare-time]
steps:
  - call:
      interrupt-in-every-way:
        begin:
          - call: {await-start-of-list: {asker: tester2}}
        finish:
          - call: await-end-of-list
        abandon:
          - call: await-end-of-list

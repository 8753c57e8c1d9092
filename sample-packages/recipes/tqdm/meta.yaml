package:
  name: tqdm
  version: 4.70.2
  top-level:
    - tqdm
source:
  patches:
    - patches/0001-no-monitor-thread.patch
test:
  imports:
    - tqdm
    - tqdm.auto

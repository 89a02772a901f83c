format: 1
name: pac-extra-struck
title: Strike P_ac_extra
about: A PSE that goes from 4 pairs to 2 after the measurement adds nothing to its allocation. The margins stay.
extends: ../editions/802.3bt.yaml
include: [parts/two-pair-properties.yaml]

change:
  formulas:
    autoclass_extra: { is: 0W }
  properties:
    budget-covers-2pair: { reason: &doubled "The cable's resistance doubles on 2 pairs, and nothing is added for it." }
  budget:
    changes:
      two-pairs: { short: "class >= if(pse = 3, 3, 4)", reason: *doubled }

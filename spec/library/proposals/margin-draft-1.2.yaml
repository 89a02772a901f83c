format: 1
name: margin-draft-1.2
title: The Autoclass margin of draft 1.2
about: >-
  The margin is a share of the measurement that grows with the power of the assigned Class. The larger factor stands on
  4 pairs, where the cable loses less.
extends: ../editions/802.3bt.yaml
include: [parts/margin-properties.yaml]

parameters:
  K_AC_MARGIN:
    about: share of the measurement for each watt of the Class, by pairs
    side: pse
    table: { 2: 0.07%, 4: 0.14% }
    confidence: sourced
    source: the task force's slides on the Autoclass margin

remove:
  - properties.budget-covers-2pair.expect
  - properties.budget-covers-2pair.reason
  - budget.changes.two-pairs.short
  - budget.changes.two-pairs.reason

change:
  formulas:
    autoclass_margin:
      is: "p * K_AC_MARGIN(pairs) * P_CLASS(class)"
      source: the task force's slides on the Autoclass margin
  properties:
    budget-covers-heating: { reason: The factor for 2 pairs is too small. }
    margin-covers-2-pairs: { expect: violated, reason: The factor for 2 pairs is too small. }
    margin-tracks-need: { expect: violated, reason: "The Class sets the share, so a PD well below its Class's power gets far too much." }
  budget:
    changes:
      heating: &short { short: "pairs = 2 and class >= 2", reason: The factor for 2 pairs is too small. }
      heating-worst-cable: *short

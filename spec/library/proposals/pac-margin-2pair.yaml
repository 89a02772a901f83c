format: 1
name: pac-margin-2pair
title: Size the Class 1 to 4 margins for 2 pairs, in place of P_ac_extra
about: >-
  The reviewer who strikes P_ac_extra gives no figures. These are the least margins, in steps of 50 mW, that cover a
  switch from 4 pairs to 2 on the worst cable.
extends: ../editions/802.3bt.yaml
include: [parts/two-pair-properties.yaml]

remove:
  - properties.budget-covers-2pair.expect
  - properties.budget-covers-2pair.reason
  - budget.changes.two-pairs.short
  - budget.changes.two-pairs.reason

change:
  parameters:
    P_AC_MARGIN: { table: { 3: 0.55W, 4: 2.65W }, confidence: computed, source: the figure margin-for-switch }
  formulas:
    autoclass_extra: { is: 0W }
  properties:
    four-pairs-waste-little: { expect: violated, reason: "Every Class 4 port carries the 2-pair margin, whether or not it ever switches." }
  budget:
    changes:
      heating: { short: "class >= 5" }
      heating-worst-cable: { short: "class >= 5" }

add:
  budget:
    figures:
      margin-for-switch:
        about: what a switch to 2 pairs adds at full power on the worst Type 3 channel, by Class
        for: 1..4
        gives: power
        is: "pse_power(P_CLASS_PD(n), V_PORT(3).min, R_CH(3), 2) - pse_power(P_CLASS_PD(n), V_PORT(3).min, R_CH(3), 4)"
      margin-for-2-pair-heating:
        about: what heating adds there on 2 pairs, by Class
        for: 1..4
        gives: power
        is: "pse_power(P_CLASS_PD(n), V_PORT(3).min, R_CH(3), 2) - pse_power(P_CLASS_PD(n), V_PORT(3).min, R_CH_COLD, 2)"

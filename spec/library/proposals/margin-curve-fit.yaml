format: 1
name: margin-curve-fit
title: Quadratic Autoclass margins by Type and pair count, as printed
about: >-
  The margin is a curve fitted to what the worst cable needs, as a function of the measurement alone. The fits labelled
  Type 3 on 4 pairs and Type 4 on 2 pairs look swapped; margin-curve-fit-swapped exchanges them.
extends: ../editions/802.3bt.yaml
include: [parts/margin-properties.yaml]

formulas:
  fit_type3_2pairs: { is: "0.0014 * p^2 - 0.004 * p + 0.04", side: pse, of: { p: power }, gives: power, confidence: sourced, source: &slides the task force's slides on the Autoclass margin }
  fit_type3_4pairs: { is: "0.0014 * p^2 - 0.007 * p + 0.05", side: pse, of: { p: power }, gives: power, confidence: sourced, source: *slides }
  fit_type4_2pairs: { is: "0.0008 * p^2 - 0.008 * p + 0.13", side: pse, of: { p: power }, gives: power, confidence: sourced, source: *slides }
  fit_type4_4pairs: { is: "0.0008 * p^2 - 0.01 * p + 0.3", side: pse, of: { p: power }, gives: power, confidence: sourced, source: *slides }

remove:
  - properties.budget-covers-2pair.expect
  - properties.budget-covers-2pair.reason
  - budget.changes.two-pairs.short
  - budget.changes.two-pairs.reason

change:
  formulas:
    autoclass_margin:
      is: >-
        if(pse = 3, if(pairs = 2, fit_type3_2pairs(p), fit_type3_4pairs(p)),
        if(pairs = 2, fit_type4_2pairs(p), fit_type4_4pairs(p)))
      source: *slides
  properties:
    budget-covers-heating: { reason: &too_flat The fit labelled Type 4 on 2 pairs is too flat. }
    margin-covers-2-pairs: { expect: violated, reason: *too_flat }
    margin-tracks-need: { expect: violated, reason: The fit labelled Type 3 on 4 pairs is too steep. }
  budget:
    changes:
      heating: &short { short: "pse = 4 and pairs = 2 and class >= 3", reason: *too_flat }
      heating-worst-cable: *short

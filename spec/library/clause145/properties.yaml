# Properties of Autoclass, the power budget and dual-signature PDs.
format: 1
definitions:
  pd_cancels: { about: the PD abandons Autoclass; 802.3bt gives it no way to, side: pd, is: FALSE }
  p_need:
    about: what the PD's limit costs the PSE; within the table's rounding it counts as the Class's power
    is: "if(p_worst <= sum(p_class, P_CLASS_ROUNDING), min(p_worst, p_class), p_worst)"
  p_worst: "pse_power(pd_limit, V_PORT(pse_type).min, r_pairset, pairs_now)"

properties:
  autoclass-window:
    says: Whenever the PSE measures, a PD that has not cancelled is at its highest power.
    scenarios: [autoclass]
    when: "pse_autoclass.MEASURE_ACS * !pd_cancels"
    always: pd_acs_full_power
    clause: 145.2.8.2 and 145.3.6.2
    confidence: reconstructed
  autoclass-signature:
    says: The PSE reads the Class before the PD's drop and Autoclass after it; the two ends agree on Autoclass.
    scenarios: [power-up, options]
    only: "pd_type >= 3"
    settled: true
    when: "first_signature_read + pi_powered"
    always: >-
      (!first_signature_read + pd_class_sig = SIGNATURE_A(pd_class))
      * (!pi_powered + pd_acs_req = (pd_autoclass_enable * pse_type >= 3) * pd_autoclass = (pd_acs_req * autoclass_enable))
    clause: 145.2.8.2 and 145.3.6.2
    confidence: reconstructed
  autoclass-completes:
    says: A PSE that has read the Autoclass signature finishes its measurement within T_AUTO_PSE2 of power on.
    scenarios: [autoclass]
    when: "pse_on * pd_autoclass"
    then: ac_measurement_completed
    within: T_AUTO_PSE2.max
    clause: 145.2.8.2
    confidence: reconstructed
  long-event-agreement:
    says: A PD uses the short MPS exactly when its PSE is of a Type that accepts it.
    scenarios: [mps]
    only: "pd_type >= 3"
    settled: true
    when: "pse_on * pd_on"
    always: "long_class_event = (pse_type >= 3)"
    clause: PD MPS
    confidence: reconstructed
  budget-covers-draw:
    says: On an unchanged channel, a PD within its limits never exceeds its allocation.
    scenarios: [power-up, budget]
    settled: true
    when: "pse_on * pd_on"
    always: "p_need <= allocation"
    shortfall: "diff(p_need, allocation)"
    clause: 145.2.8
    confidence: reconstructed
  budget-covers-heating:
    says: A PD within its limits never exceeds its allocation while the cable heats from 20 C to 65 C.
    scenarios: [heating]
    settled: true
    when: "pse_on * pd_on * heating.HOT"
    always: "p_need <= allocation"
    shortfall: "diff(p_need, allocation)"
    expect: violated
    reason: P_AC_MARGIN is sized for the common case, on purpose, and the worst cable at full power needs more.
    clause: 145.2.8
    confidence: reconstructed
  budget-covers-2pair:
    says: A PD within its limits never exceeds its allocation after a switch from 4 pairs to 2.
    scenarios: [two-pairs]
    settled: true
    when: "pse_on * pd_on * pse_pairs.TWO_PAIRS"
    always: "p_need <= allocation"
    shortfall: "diff(p_need, allocation)"
    expect: violated
    reason: P_ac_extra is worked out from the 4-pair current, and the current rises on 2 pairs.
    clause: 145.2.8
    confidence: unconfirmed
  budget-within-class:
    says: The least allocation required is never above the assigned Class's power.
    scenarios: [budget, heating, two-pairs]
    when: pse_meter.HELD * pse_on
    always: "allocation <= p_class"
    clause: 145.2.8
    confidence: reconstructed
  dark-start-keeps-power:
    says: A PD that stays dark through the measurement can later draw its Class's power.
    scenarios: [budget]
    only: pd_dark
    settled: true
    when: "pd_load.FULL_LOAD + history.LOST"
    always: "!history.LOST"
    expect: violated
    reason: 802.3bt gives a PD that draws nothing during the measurement Class 1 power, and no way to cancel.
    clause: 145.3.6.2
    confidence: reconstructed
  connection-check:
    says: A dual-signature PD is powered a pairset at a time, and a single-signature PD never is.
    scenarios: [options, dual-signature]
    when: "pi_powered + powered_a + powered_b"
    always: "pi_powered = (pd_signature = single) * (pd_signature = dual + !pse.SISM_START)"
    clause: connection check
    confidence: reconstructed
  dual-class-agreement:
    says: On each powered pairset of a dual-signature PD, both ends hold the same assigned Class.
    scenarios: [dual-signature, dual-together]
    settled: true
    when: "on_a + on_b"
    always: "dual_agrees_a * dual_agrees_b"
    clause: dual-signature classification
    confidence: unconfirmed
  dual-inrush-before-load:
    says: Neither Mode takes more than Class 3 power until its pairset has left POWER_UP.
    scenarios: [dual-signature, dual-together]
    when: "powered_a + powered_b"
    always: "dual_within_inrush_a * dual_within_inrush_b"
    clause: dual-signature PD power
    confidence: unconfirmed
  dual-budget-covers-draw:
    says: Each pairset is assigned no more than the PSE has, and enough for the PD on the worst cable.
    scenarios: [dual-signature, dual-together]
    settled: true
    when: "on_a + on_b"
    always: "dual_covered_a * dual_covered_b"
    clause: dual-signature classification
    confidence: unconfirmed
  dual-powers-both:
    says: With power available, both pairsets can be powered, each at the Class it asks for or the highest there is.
    scenarios: [dual-signature, dual-together]
    only: "avail_a >= 3 * avail_b >= 3"
    reachable: "on_a * on_b * max_power_a = min(pd_class_a, avail_a) * max_power_b = min(pd_class_b, avail_b)"
    clause: dual-signature classification
    confidence: unconfirmed

format: 1
name: class-codes-2006
title: Two class events with 16 codes, as proposed in 2006
about: >-
  A PD may show another signature in a second class event ("ping pong"). The two give one of 16 codes, of which ten are
  in use, from 2 W to 30 W. A code is written as its two signatures: 43 is 4 and then 3. The proposal left the gap
  between events open, so it is assumed to be the mark event that was later published.
extends: ../editions/802.3af.yaml

change:
  definitions:
    c33_reading_due: { is: "(pse_c33.ONE_EVENT_CLASS + pse_c33.FINGER1 + pse_c33.FINGER2 + pse_c33.FINGER3) * tpdc_timer_done" }
    p_class: { is: "if(pse_code > 0, P_CODE(pse_code), P_CLASS(pse_allocated_pwr))" }
  diagrams:
    pse_c33:
      states:
        DETECT_EVAL:
          exits: [{ to: ONE_EVENT_CLASS, when: "signature = valid * tpause_timer_done * class_num_events = 1 * fingers = 1" }]
    pd_c33:
      states:
        DO_DETECTION:
          exits: [{ to: DO_CLASS_EVENT1, when: "above_mark * pd_code = 0" }]
  # The new PSE meets the 802.3af PDs of the edition's own scenarios.
  scenarios:
    power-up: &both_kinds { for: { fingers: [1, 2] } }
    prompt: *both_kinds
    mps: *both_kinds
    faults: *both_kinds

add:
  parameters:
    P_CODE:
      about: power at the PSE, by code
      table: { 14: 1.4W, 13: 2W, 12: 2.8W, 11: 4W, 24: 4.6W, 21: 5.3W, 23: 6.1W, 22: 7W, 32: 8.5W, 31: 10.4W, 34: 12.6W, 33: 15.4W, 41: 20W, 42: 25W, 43: 30W, 44: 35W }
      confidence: sourced
      source: &thread "Class signatures (task force mailing list, June 2006)"
    CODE_IN_USE:
      about: 1 for a code in use, and 0 for a reserved one
      table: { 14: 0, 13: 1, 12: 1, 11: 1, 24: 0, 21: 1, 23: 0, 22: 1, 32: 0, 31: 1, 34: 0, 33: 1, 41: 1, 42: 1, 43: 1, 44: 0 }
      confidence: sourced
      source: *thread
    E_CURRENT: { about: error of a current measurement, value: 10%, confidence: sourced, source: *thread }
    E_VOLTAGE: { about: error of a voltage measurement, value: 10%, confidence: sourced, source: *thread }

  formulas:
    code_of: { of: { first: number, second: number }, gives: number, is: "10 * first + second", confidence: computed }
    first_of: { of: { code: number }, gives: number, is: "if(code > 40, 4, if(code > 30, 3, if(code > 20, 2, 1)))", confidence: computed }
    second_of: { of: { code: number }, gives: number, is: "code - 10 * first_of(code)", confidence: computed }
    with_errors: { of: { p: power }, gives: power, is: "p * (1 + E_CURRENT) * (1 + E_VOLTAGE)", confidence: computed }
    if_above:
      about: The power of a code if it lies above p and counts, or else more than any. Reserved codes count if `all` is 1.
      of: { code: number, p: power, all: number }
      gives: power
      is: "if(P_CODE(code) > p and max(CODE_IN_USE(code), all) = 1, P_CODE(code), 1000W)"
      confidence: computed
    least_above:
      of: { tens: number, p: power, all: number }
      gives: power
      is: "min(if_above(tens + 1, p, all), if_above(tens + 2, p, all), if_above(tens + 3, p, all), if_above(tens + 4, p, all))"
      confidence: computed
    next_level:
      about: The lowest level above p.
      of: { p: power, all: number }
      gives: power
      is: "min(least_above(10, p, all), least_above(20, p, all), least_above(30, p, all), least_above(40, p, all))"
      confidence: computed

  inputs:
    fingers: { about: "the PSE's class events: 1 for 802.3af, 2 as proposed, 3 for a later PSE", values: 1..3 }
    pd_code: { about: the PD's code; 0 for an 802.3af PD, values: [0, 11..14, 21..24, 31..34, 41..44], forget: pse_idle }

  assume:
    fingers-are-class-events: "fingers = 1 + class_num_events = 1"
    code-begins-with-class: "pd_code = 0 + pd_class = if(first_of(pd_code) = 4, 0, first_of(pd_code))"

  diagrams:
    pse_c33:
      timers: { tgap_timer: T_ME1, tlast_gap_timer: T_ME2 }
      variables:
        pse_code: { about: the code that the PSE has read; 0 for none, values: [0, 11..14, 21..24, 31..34, 41..44] }
        first_read: { about: the first signature, values: 0..5, hidden: true }
      states:
        IDLE:
          do: ["pse_code <= 0"]
        DETECT_EVAL:
          exits: [{ when: "signature = valid * tpause_timer_done * class_num_events = 1 * fingers > 1", to: FINGER1 }]
        FINGER1:
          about: Each finger is an 802.3af class event.
          do: &finger ["v_port <= V_CLASS.min", "class_read <= FALSE", "reset_due <= TRUE", start tpdc_timer]
          exits:
            - &invalid { when: "class_read * pd_class_sig = 5", to: IDLE, unreached: No PD here draws more than signature 4. }
            - { when: "class_read * pd_class_sig < 5", to: GAP1 }
        GAP1:
          do: ["v_port <= V_MARK.min", "first_read <= pd_class_sig", start tgap_timer]
          exits: [{ when: tgap_timer_done, to: FINGER2 }]
        FINGER2:
          do: *finger
          exits:
            - *invalid
            - { when: "class_read * pd_class_sig < 5", to: DECODE }
        DECODE:
          about: Signature 0 in either event means Class 0. A PSE with Class 3 power is taken to have enough for any code.
          do:
            - pse_code <= if(first_read = 0 + pd_class_sig = 0, 0, code_of(first_read, pd_class_sig))
            - pse_allocated_pwr <= if(pse_code = 0 + first_read = 4, 0, first_read)
          exits:
            - { when: "fingers = 3", to: GAP2 }
            - { when: ELSE, to: LAST_GAP }
        GAP2:
          do: ["v_port <= V_MARK.min", start tgap_timer]
          exits: [{ when: tgap_timer_done, to: FINGER3 }]
        FINGER3:
          about: A later PSE reads a third signature, and keeps the code of a PD that only starts over.
          do: *finger
          exits:
            - { when: "class_read * pd_class_sig = first_read", to: LAST_GAP }
            - { when: "class_read * pd_class_sig != first_read", to: IDLE, unreached: No PD here has a third signature of its own. }
        LAST_GAP:
          do: ["v_port <= V_MARK.min", start tlast_gap_timer]
          exits:
            - { when: tlast_gap_timer_done, to: CLASSIFICATION_EVAL }
            - { may: with_management, to: POWER_DENIED }
    pd_c33:
      variables:
        pd_shown_code: { about: the code that the PD presents; 0 for none, values: [0, 11..14, 21..24, 31..34, 41..44] }
      states:
        IDLE:
          do: ["pd_shown_code <= 0"]
        DO_DETECTION:
          exits: [{ when: "above_mark * pd_code > 0", to: PING }]
        PING:
          do: ["pd_sig <= first_of(pd_code)", "pd_shown_code <= pd_code"]
          exits:
            - { when: below_mark, to: AFTER_PING }
            - { when: power_received, to: MDI_POWER1 }
        AFTER_PING:
          do: ["pd_sig <= 0"]
          exits: [{ when: above_mark, to: PONG }]
        PONG:
          do: ["pd_sig <= second_of(pd_code)"]
          exits:
            - { when: below_mark, to: AFTER_PONG }
            - { when: power_received, to: MDI_POWER1 }
        AFTER_PONG:
          about: The proposal says nothing of a third event; the PD is assumed to start over.
          do: ["pd_sig <= 0"]
          exits: [{ when: above_mark, to: PING }]

  scenarios:
    codes:
      about: all 16 codes and every 802.3af Class, on PSEs that give one, two and three events
      for: { fingers: all, pd_code: all, pd_class: all }
      set: { T_PAUSE.max: 20ms, T_ME2.max: 20ms }
    codes-in-grey-zones:
      about: an 802.3af PD whose class current lies in the grey zone above its range, on a new PSE
      for: { fingers: 2, pd_class: 1..3, class_current: grey }

  matrices:
    code-powers:
      about: the power allocated for each code, by the PSE's number of events
      scenario: codes
      only: "pd_code > 0"
      rows: [pd_code]
      columns: [fingers]
      when: pse_on
      show: allocation

  properties:
    codes-are-read:
      says: A new PSE reads each of the 16 codes as itself, also with a third event, and allocates its power.
      scenarios: [codes]
      only: "fingers > 1 * pd_code > 0"
      when: "pse_on * pd_shown_code > 0"
      always: "pse_code = pd_code * allocation = P_CODE(pd_code)"
      confidence: reconstructed
    old-pd-keeps-its-class:
      says: A new PSE gives an 802.3af PD the power of its Class, and never reads a reserved code from it.
      scenarios: [codes]
      only: "fingers > 1 * pd_code = 0"
      when: pse_on
      always: "allocation = P_CLASS(pd_class) * if(pse_code = 0, TRUE, CODE_IN_USE(pse_code) = 1)"
      confidence: reconstructed
    old-pd-in-grey-zone:
      says: However it reads a current in a grey zone, a new PSE gives an 802.3af PD at least the power of its Class.
      scenarios: [codes-in-grey-zones]
      when: pse_on
      always: "allocation >= P_CLASS(pd_class)"
      shortfall: "diff(P_CLASS(pd_class), allocation)"
      expect: violated
      reason: One current that is read as two signatures gives a code below the Class; a single event errs only upward.
      confidence: reconstructed
    old-pse-covers-low-codes:
      says: An 802.3af PSE gives enough to each code that begins with 1, 2 or 3, reserved ones included.
      scenarios: [codes]
      only: "fingers = 1 * pd_code > 0 * pd_code < 40"
      when: "pse_on * pd_shown_code > 0"
      always: "allocation >= P_CODE(pd_code)"
      confidence: reconstructed
    old-pse-covers-high-codes:
      says: An 802.3af PSE gives enough to each code in use that begins with 4.
      scenarios: [codes]
      only: "fingers = 1 * pd_code > 40 * CODE_IN_USE(pd_code) = 1"
      when: "pse_on * pd_shown_code > 0"
      always: "allocation >= P_CODE(pd_code)"
      shortfall: "diff(P_CODE(pd_code), allocation)"
      expect: violated
      reason: It takes signature 4 for Class 0, and the proposal does not tell the PD to hold back.
      confidence: reconstructed
    code-spacing:
      says: A load at one code's power, measured with both errors, stays at or below the next code in use.
      scenarios: [codes]
      only: "fingers = 2 * if(pd_code = 0, FALSE, CODE_IN_USE(pd_code) = 1)"
      when: "pse_on * pse_code > 0"
      always: "with_errors(allocation) <= next_level(allocation, 0)"
      shortfall: "diff(with_errors(allocation), next_level(allocation, 0))"
      expect: violated
      reason: 25 W to 30 W is a step of 20 %, and the errors come to 21 %.
      confidence: reconstructed
    reserved-code-spacing:
      says: The same holds once the reserved codes are put to use.
      scenarios: [codes]
      only: "fingers = 2 * pd_code > 0"
      when: "pse_on * pse_code > 0"
      always: "with_errors(allocation) <= next_level(allocation, 1)"
      shortfall: "diff(with_errors(allocation), next_level(allocation, 1))"
      expect: violated
      reason: From 4 W to 7 W the steps are about 15 %, and from 30 W to 35 W 17 %.
      confidence: reconstructed
    room-for-third-event:
      says: A PSE that gives a third event, and pauses no more than 20 ms, still gets to power on within T_PON.
      scenarios: [codes]
      only: "fingers = 3 * pd_code in {0, 43}"
      when: "signature = valid"
      then: pse_on
      within: T_PON.max
      confidence: reconstructed

  budget:
    figures:
      spacing-needed: { about: the step that both errors come to, gives: ratio, is: "with_errors(1W) / 1W - 1" }
      code-step:
        about: the step from each code in use to the next
        for: [13, 12, 11, 21, 22, 31, 33, 41, 42]
        gives: ratio
        is: "next_level(P_CODE(n), 0) / P_CODE(n) - 1"

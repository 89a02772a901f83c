format: 1
name: 802.3cv
title: "802.3bt with Autoclass cancellation"
about: The diagrams are reconstructions, made without a copy of the standard.
extends: ../proposals/autoclass-cancel.yaml

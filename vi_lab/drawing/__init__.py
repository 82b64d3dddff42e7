"""The drawing vocabulary that all labs share: a scene of planes and charts, and the sheet that renders it."""

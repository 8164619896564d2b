"""Models of the viewer: contrast sensitivity, saliency and gaze."""

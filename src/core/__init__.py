"""The values that travel between the layers. Imports nothing else from cnfkit."""

"""Files to tables that remember each cell's origin. Fields, units and header spellings come from the packs."""

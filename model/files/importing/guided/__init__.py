"""The guided import: from a planner's own sheets, through proposals that can be corrected, to a case."""

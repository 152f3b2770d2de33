"""Problem files, cost tables, links and exports. Private."""

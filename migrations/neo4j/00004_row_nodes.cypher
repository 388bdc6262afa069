// A result may now have a GraphdistRow node for each row. No stored data changes.
// The new version keeps out a graphdist that would take those for the user's nodes, or leave them behind.
RETURN 4;

"""From reads to contigs: cleaning, closing holes, and extending walks by evidence."""

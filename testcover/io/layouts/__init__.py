"""The tables that genotyping services and population genetics programs write."""

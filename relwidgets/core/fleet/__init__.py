"""The multi-phase fleet model of Gilman et al. (2018) and Fronczyk et al."""

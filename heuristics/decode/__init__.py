"""From activity lists to schedules: the generation schemes and what they stand on."""

name: Pitwatch

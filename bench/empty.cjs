// The yardstick: what Node.js takes to start and stop.

// Importing this file takes real time out of the engine, so that a test has the same outcome on any machine.
//
// A search reads `performance.now()` after each fixed amount of work, which is about every 0.1 ms on a desktop
// computer. Here the clock advances by a fixed step at each reading, and at no other time. So a time limit stands for
// an amount of work: about ten times what that computer would do within the limit.

const STEP_MS = 0.01;

let now = 0;
performance.now = () => {
  now += STEP_MS;
  return now;
};

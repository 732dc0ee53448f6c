/** What a new model begins as: the shortest text that shows each kind of statement. */
export const STARTER_MODEL = `# Replace these equations with your own, then press Apply.
# Inputs and outputs are the columns of the same name, or are mapped in Signals.

model "First-order lag"

param gain "Steady output for each unit of input" = 1
param timeConstant [s] = 1

input u

state x
der(x) = (gain*u - x)/timeConstant
init(x) = 0

output y = x
`;

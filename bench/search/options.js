/** The names in a comma-separated option, which must all be known. */
export function chosenFrom(option, known) {
  const names = option.split(',');
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`There is no "${unknown}". Choose from: ${known.join(', ')}.`);
  return names;
}

export function secondsFrom(option) {
  if (!(Number(option) > 0)) throw new Error(`--cap takes a number of seconds above 0, not "${option}".`);
  return Number(option);
}

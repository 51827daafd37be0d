export const PUBLIC_KEY_HELP = 'require a signature by a key in this PEM file';

export const repeatable = (value: string, earlier: string[] = []): string[] => [...earlier, value];

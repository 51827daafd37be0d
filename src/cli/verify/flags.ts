export const PUBLIC_KEY_HELP = 'require a signature by a key in this PEM file';

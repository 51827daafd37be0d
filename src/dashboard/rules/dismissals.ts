import { useState } from 'react';

const storageName = (datasetId: string): string => `lacuna.dismissed.${datasetId}`;

function read(datasetId: string): string[] {
  return localStorage.getItem(storageName(datasetId))?.split('\n').map(decodeURIComponent) ?? [];
}

export const forgetDismissals = (datasetId: string): void => localStorage.removeItem(storageName(datasetId));

/** The keys of the suggested rules that were dismissed in this browser. A dismissal is no decision, so it is not on record. */
export function useDismissals(datasetId: string): [string[], (keys: string[]) => void] {
  const [keys, setKeys] = useState(() => read(datasetId));
  return [
    keys,
    (keys) => {
      if (keys.length === 0) forgetDismissals(datasetId);
      else localStorage.setItem(storageName(datasetId), keys.map(encodeURIComponent).join('\n'));
      setKeys(keys);
    },
  ];
}

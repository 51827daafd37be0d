import { createRoot } from 'react-dom/client';
import { watchAddressForKey } from './api/key.js';
import { App } from './shell/app.js';
import './styles/index.css';

watchAddressForKey();
createRoot(document.body.appendChild(document.createElement('div'))).render(<App />);

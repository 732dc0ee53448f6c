import { mount } from 'svelte';
import './styles/theme.css';
import './styles/controls.css';
import './styles/tables.css';
import App from './App.svelte';

mount(App, { target: document.body });

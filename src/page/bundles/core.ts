import * as api from '../essentials.js';
import { expose } from './expose.js';

expose(api);

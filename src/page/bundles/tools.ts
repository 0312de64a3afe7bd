import * as api from '../tools.js';
import { expose } from './expose.js';

expose(api);

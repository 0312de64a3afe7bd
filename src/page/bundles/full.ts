import * as api from '../index.js';
import { expose } from './expose.js';

expose(api);

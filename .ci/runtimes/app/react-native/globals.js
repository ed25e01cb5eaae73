/* global print */
// What React Native's start-up installs: its own classes, but for the two that reach a device's network.
import { AbortController, AbortSignal } from 'abort-controller/dist/abort-controller';
import { URL, URLSearchParams } from 'react-native/Libraries/Blob/URL';
import FormData from 'react-native/Libraries/Network/FormData';
import './event-loop.js';
import { MemoryRequest, MemorySocket } from './memory-shop.js';

const log = (...values) => print(...values.map((value) => value?.stack ?? value));

Object.assign(globalThis, {
  window: globalThis,
  self: globalThis,
  console: { log, warn: log, error: log, assert: (holds, ...values) => holds || log(...values) },
  // Expo Router defines this.
  location: { href: 'http://localhost:8081/' },
  AbortController,
  AbortSignal,
  FormData,
  URL,
  URLSearchParams,
  XMLHttpRequest: MemoryRequest,
  WebSocket: MemorySocket,
});
require('react-native/Libraries/Network/fetch');

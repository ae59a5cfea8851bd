// The part of Expo's start-up that defines globals, after React Native's. The rest needs a device.
import './globals'
import 'expo/virtual/streams'
import { http, HttpResponse, passthrough } from 'standin'
import { setupServer } from 'standin/native'
import { installAbortSignalPatch } from '../node_modules/expo/src/winter/AbortSignal'
import { installFormDataPatch } from '../node_modules/expo/src/winter/FormData'
import { installGlobal } from '../node_modules/expo/src/winter/installGlobal'

installGlobal(
  'TextDecoder',
  () => require('../node_modules/expo/src/winter/TextDecoder').TextDecoder,
)
installGlobal('URL', () => require('../node_modules/expo/src/winter/url').URL)
installGlobal(
  'URLSearchParams',
  () => require('../node_modules/expo/src/winter/url').URLSearchParams,
)
installFormDataPatch(FormData)
installAbortSignalPatch(AbortSignal)
// Reading it installs React Native's Request and Response, and would put its fetch back later.
void globalThis.Headers
installGlobal('fetch', () => require('../node_modules/expo/src/winter/fetch').fetch)

globalThis.app = { http, HttpResponse, passthrough, setupServer }

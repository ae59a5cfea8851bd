// The part of React Native's start-up that defines globals. The rest needs a device.
import 'react-native/Libraries/Core/setUpGlobals'
import setUpDOM from '../node_modules/react-native/src/private/setup/setUpDOM'
import 'react-native/Libraries/Core/setUpXHR'
import 'react-native/Libraries/Core/setUpNavigator'

setUpDOM()

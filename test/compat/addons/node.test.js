// The cases live in the project, where `msw` and the add-ons resolve.
import './project/node/generated.js'
import './project/node/libraries.js'

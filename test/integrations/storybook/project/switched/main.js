export { default } from '../addon-2/main.js'

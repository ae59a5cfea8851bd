import { join } from 'node:path'
import { install, root } from '../../../scripts/setup.js'

// The package managers.
install(join(root, 'test/cli/migrate'))

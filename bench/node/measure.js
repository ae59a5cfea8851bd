// One contender and one workload, in a process of their own.
import { contenders } from './contenders.js'
import { workloads } from './workloads.js'

const [contender, workload, options] = JSON.parse(process.argv[2])
console.log(await workloads[workload](contenders[contender], { ...options, contender }))
process.exit()

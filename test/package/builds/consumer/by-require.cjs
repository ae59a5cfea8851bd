void require('./ask.cjs')(require('standin'), require('standin/node'), require('axios'))

// A command-line tool. It knows nothing of the mocks.
const response = await fetch(`https://weather.test/cities/${encodeURIComponent(process.argv[2])}`)
if (response.ok) {
  const { city, degrees } = await response.json()
  console.log(`${city}: ${degrees} °C`)
} else {
  console.error(`The weather service answered ${response.status}.`)
  process.exitCode = 1
}

// Five small apps. Each has a bug, unless it is given `isFixed`.
import { useEffect, useRef, useState } from 'react'

async function call(path, init) {
  const response = await fetch(`https://api.test${path}`, init)
  if (!response.ok) throw Object.assign(new Error('Refused'), { status: response.status })
  return response.json()
}

/** The bug: an answer to an older query replaces a newer one. */
export function Search({ isFixed }) {
  const [query, setQuery] = useState('')
  const [result, setResult] = useState('')
  useEffect(() => {
    let isStale = false
    const show = (text) => isStale || setResult(text)
    if (query) call(`/search?q=${query}`).then(show, () => show('failed'))
    return () => void (isStale = isFixed)
  }, [query, isFixed])
  return (
    <>
      <input value={query} onChange={({ target }) => setQuery(target.value)} />
      <output>{result}</output>
    </>
  )
}

/** The bug: it handles an error status, but not a lost connection. */
export function Spinner({ isFixed }) {
  const [text, setText] = useState('loading')
  useEffect(() => {
    call('/search?q=me').then(setText, ({ status }) => (status || isFixed) && setText('failed'))
  }, [isFixed])
  return <output>{text}</output>
}

/** The bug: the retry has a new key, so the server cannot tell that it is the same order. */
export function Checkout({ isFixed }) {
  const [text, setText] = useState('')
  const send = (key) => call('/orders', { method: 'POST', headers: { 'idempotency-key': key } })
  async function pay() {
    const key = String(Math.random())
    setText(await send(key).catch(() => send(isFixed ? key : String(Math.random()))))
  }
  return (
    <>
      <button onClick={pay}>Pay</button>
      <output>{text}</output>
    </>
  )
}

/** The bug: the count stays up when the server has refused. */
export function Like({ isFixed }) {
  const [likes, setLikes] = useState(0)
  function like() {
    setLikes(likes + 1)
    call('/likes', { method: 'POST' }).catch(() => isFixed && setLikes(likes))
  }
  return (
    <>
      <button onClick={like}>Like</button>
      <output>{likes}</output>
    </>
  )
}

/** The bug: two calls with an expired token share a refresh only if the first call is refused first. */
export function Dashboard({ isFixed }) {
  const [loaded, setLoaded] = useState(0)
  const refreshing = useRef()
  useEffect(() => {
    const refresh = () => (refreshing.current = call('/refresh', { method: 'POST' }))
    async function load(path, isFirst) {
      try {
        await call(path)
      } catch ({ status }) {
        if (status !== 401) return
        const token = await ((isFixed || !isFirst) && refreshing.current
          ? refreshing.current
          : refresh())
        await call(path, { headers: { authorization: token } })
      }
      setLoaded((count) => count + 1)
    }
    for (const path of ['/private/a', '/private/b']) load(path, path.endsWith('a')).catch(() => {})
  }, [isFixed])
  return <output>{loaded}</output>
}

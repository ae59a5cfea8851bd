'use client'

import { useEffect, useState } from 'react'

export function Greeting() {
  const [name, setName] = useState('')
  useEffect(() => {
    fetch('https://api.test/user')
      .then((response) => response.json())
      .then((user) => setName(user.name))
  }, [])
  return <h1>Hello {name}</h1>
}

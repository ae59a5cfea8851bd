import { redirect } from 'next/navigation'

async function order() {
  'use server'
  await fetch('https://api.test/orders', { method: 'POST', body: 'one book' })
  redirect('/')
}

export default function Page() {
  return (
    <form action={order}>
      <button>Order</button>
    </form>
  )
}

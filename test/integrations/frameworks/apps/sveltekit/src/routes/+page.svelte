<script>
  import { onMount } from 'svelte'

  let { data } = $props()
  let name = $state('')
  onMount(async () => ({ name } = await (await fetch('https://api.test/user')).json()))
</script>

<h1>Hello {name}</h1>
<ul>
  {#each data.books as book}<li>{book}</li>{/each}
</ul>

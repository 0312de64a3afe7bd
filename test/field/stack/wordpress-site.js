import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { copyFile, mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { freePort } from '../../support/port.js';
import { until } from '../../support/wait.js';

const PACKAGED = '/usr/share/wordpress';
const THEME = '/var/lib/wordpress/wp-content/themes/twentytwentyone';
const run = promisify(execFile);

export const hasWordPress = [PACKAGED, THEME, '/usr/sbin/mariadbd', '/usr/bin/php'].every(existsSync);

/**
 * Debian's WordPress, installed afresh in a temporary folder with a database of its own, and the built plugin.
 * @param home the address that visitors use, if a proxy stands in front.
 */
export async function startWordPress(home) {
  const folder = await mkdtemp(join(tmpdir(), 'track-elements-'));
  const [root, data, socket] = ['site', 'data', 'socket'].map((name) => join(folder, name));
  const host = `127.0.0.1:${await freePort()}`;
  const url = `http://${host}`;
  const children = [];
  async function close() {
    const running = children.filter((child) => child.exitCode === null);
    await Promise.all(running.map((child) => child.kill() && once(child, 'exit')));
    await rm(folder, { recursive: true, force: true });
  }

  /** Runs PHP inside WordPress, and gives what it prints. */
  async function php(code, before = '') {
    const prelude = `$_SERVER['HTTP_HOST'] = '${host}'; ${before} require '${root}/wp-load.php';`;
    return (await run('php', ['-r', `${prelude} ${code}`])).stdout;
  }

  try {
    const database = ['--no-defaults', `--datadir=${data}`, `--user=${userInfo().username}`];
    await Promise.all([
      // The package has links to files that only a configured site has.
      run('cp', ['-rL', PACKAGED, root]).catch(() => {}),
      run('mariadb-install-db', [...database, '--auth-root-authentication-method=normal', '--skip-test-db']),
    ]);
    await run('cp', ['-rL', THEME, `${root}/wp-content/themes/`]);
    children.push(
      spawn('/usr/sbin/mariadbd', [...database, `--socket=${socket}`, '--skip-networking'], { stdio: 'ignore' }),
    );
    const create = ['--no-defaults', `--socket=${socket}`, '--user=root', '--execute=CREATE DATABASE site'];
    await until(() => run('mariadb', create).catch(() => false), 'MariaDB', 90_000);
    await writeFile(
      `${root}/wp-config.php`,
      `<?php
      foreach (['DB_NAME' => 'site', 'DB_USER' => 'root', 'DB_PASSWORD' => '', 'DB_HOST' => 'localhost:${socket}',
        'WP_HOME' => '${home ?? url}', 'WP_SITEURL' => '${home ?? url}', 'WP_DEFAULT_THEME' => 'twentytwentyone',
        'WP_HTTP_BLOCK_EXTERNAL' => true, 'DISABLE_WP_CRON' => true] as $name => $value) define($name, $value);
      $table_prefix = 'wp_';
      function wp_mail() { return true; }
      require_once ABSPATH . 'wp-settings.php';`,
    );
    await mkdir(`${root}/wp-content/mu-plugins`, { recursive: true });
    await copyFile('dist/wordpress/track-elements.php', `${root}/wp-content/plugins/track-elements.php`);
    await php(
      `require ABSPATH . 'wp-admin/includes/upgrade.php';
      wp_install('Shop', 'admin', 'admin@shop.example', false, '', 'admin-password');
      update_option('show_avatars', 0);`,
      `define('WP_INSTALLING', true);`,
    );
    children.push(spawn('php', ['-S', host, '-t', root], { stdio: 'ignore' }));
    await until(() => fetch(url, { redirect: 'manual' }).catch(() => false), 'PHP');
  } catch (error) {
    await close();
    throw error;
  }
  const addPlugin = (name, code) => writeFile(`${root}/wp-content/mu-plugins/${name}.php`, `<?php ${code}`);
  return { url, php, addPlugin, close };
}
